/** The base of every error that diskgraph raises on purpose. Anything else is a fault of ours. */
export class DiskGraphError extends Error {
  override name = 'DiskGraphError';
}

/** Where in the input a fault lies. */
export interface InputPlace {
  /** The 0-based index of the site. */
  site?: number;
  column?: string;
}

/** The sites, the links or a file cannot be used as they are. */
export class InputError extends DiskGraphError {
  override name = 'InputError';
  readonly site: number | undefined;
  readonly column: string | undefined;
  /** The fault and its remedy, without the place. */
  readonly problem: string;

  constructor(problem: string, { site, column }: InputPlace = {}) {
    const place = [site === undefined ? '' : `row ${site + 1} (index ${site})`, column ? `column ${column}` : ''];
    const prefix = place.filter(Boolean).join(', ');
    super(prefix ? `${prefix}: ${problem}` : problem);
    this.site = site;
    this.column = column;
    this.problem = problem;
  }
}

/** An option or argument has a value that makes no sense, such as a site that does not exist. */
export class OptionError extends DiskGraphError {
  override name = 'OptionError';
}

/** The job is past a stated limit. */
export class LimitError extends DiskGraphError {
  override name = 'LimitError';
}

/** The question has no answer that we can stand behind for this kind of graph. */
export class UnsupportedError extends DiskGraphError {
  override name = 'UnsupportedError';
}
