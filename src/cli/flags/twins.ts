/** The flags for the second file of a command: each flag that says how to read a file has a twin, such as `--with-id`. */
import { Command, Option } from 'commander';
import { addInputFlags, type CommonFlags } from './common.js';

/** These say when two sites are linked, or concern the whole run, and so hold for both files. */
const SHARED = ['range', 'gap', 'model', 'shape', 'within', 'strict'];
/** These hold for the second file too, unless their twins are given. */
const INHERITED = ['by', 'time', 'between', 'timeUnit', 'timeZone', 'dateOrder', 'box', 'periodic', 'sphereRadius'];

function inputOptions(): readonly Option[] {
  const command = new Command();
  addInputFlags(command);
  return command.options;
}

function twinOf({ flags, parseArg, argChoices }: Option): Option {
  const twin = new Option(flags.replace('--', '--with-')).hideHelp();
  return argChoices ? twin.choices(argChoices) : parseArg ? twin.argParser(parseArg) : twin;
}

function twinned(): Option[] {
  return inputOptions().filter((option) => !SHARED.includes(option.attributeName()));
}

export function addTwinFlags(command: Command): void {
  for (const option of twinned()) command.addOption(twinOf(option));
  command.addHelpText(
    'after',
    '\nThe flags that read a file are for the first. Each has a twin for the second: --with-id, --with-keep,\n--with-x, --with-crs and so on. The link rule, --by and the flags for times hold for both.',
  );
}

/** The flags as they apply to the second file. */
export function twinFlags(flags: CommonFlags): CommonFlags {
  const given = flags as Record<string, unknown>;
  const own = Object.fromEntries([...SHARED, ...INHERITED].map((name) => [name, given[name]]));
  for (const option of twinned()) {
    const value = given[twinOf(option).attributeName()];
    if (value !== undefined) own[option.attributeName()] = option.negate ? false : value;
  }
  return own;
}

/** Rewrites a message about the second file, so that it names that file's flags. */
export function withTwinNames(message: string): string {
  const names = new Set(twinned().map((option) => option.long));
  return message.replace(/(?<![\w"-])--[a-z][a-z-]*/g, (flag) => (names.has(flag) ? `--with-${flag.slice(2)}` : flag));
}
