import { InputError, OptionError } from '../../base/errors.js';
import { quoted, someOf } from '../../base/words.js';

/** The layer that is asked for, by name or 1-based number; or else the only one among `usual`. */
export function chooseLayer<Layer extends { name: string }>(
  layers: readonly Layer[],
  asked: string | number | undefined,
  usual: readonly Layer[] = layers,
): Layer {
  const list = (some: readonly Layer[]): string =>
    someOf(
      some.map(({ name }) => quoted(name)),
      12,
    );
  if (layers.length === 0) throw new InputError('the file has no layer of features: save it again with some');
  if (asked === undefined) {
    const choices = usual.length > 0 ? usual : layers;
    if (choices.length === 1) return choices[0];
    throw new InputError(`the file has several layers (${list(choices)}): choose one with --layer`);
  }
  const text = String(asked).normalize();
  const found =
    layers.find(({ name }) => name.normalize() === text) ??
    layers.find(({ name }) => name.normalize().toLowerCase() === text.toLowerCase()) ??
    (/^[1-9]\d*$/.test(text) ? layers.at(Number(text) - 1) : undefined);
  if (!found) throw new OptionError(`--layer: the file has no layer ${quoted(text)}: choose from ${list(layers)}`);
  return found;
}
