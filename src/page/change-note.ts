/** The line that says what the last edit changed. It is worked out once the picture is up to date. */
import { say } from './dom.js';
import { Sideline } from './sideline.js';
import type { Change, State } from './state.js';

export function startChangeNote(state: State): void {
  const sideline = new Sideline();
  let untold: Change | null = null;
  const clear = (): void => {
    untold = null;
    sideline.drop();
    say('change', '');
  };
  const tell = async ({ words, before, site }: Change): Promise<void> => {
    // The edit may be of a group other than the one shown, when it is undone.
    const plan = site < state.size && !state.hides(site) ? state.plan : { ...state.plan, group: undefined };
    const difference = await sideline
      .ask('compare', state.data.geometry, plan, before, site)
      .catch((error: Error) => error.message);
    if (difference !== null) say('change', `${words}: ${difference}.`);
  };
  state.on(['data', 'rule', 'edits'], clear);
  state.on(['change'], () => (untold = state.change));
  state.on(['settled'], () => {
    if (untold) void tell(untold);
    untold = null;
  });
}
