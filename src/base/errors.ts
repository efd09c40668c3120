/** The classes of the errors that diskgraph raises. */

/** The base of every error that diskgraph raises on purpose. Anything else is a fault of ours. */
export class DiskGraphError extends Error {
  /** The name of the class. */
  override name = 'DiskGraphError';
}

/** Where in the input a fault lies. */
export interface InputPlace {
  /** The 0-based index of the site; in columns of links, that of the link. */
  site?: number;
  /** The name of the column, such as 'x' or 'sources'. */
  column?: string;
}

/** The sites, the links or a file cannot be used as they are. */
export class InputError extends DiskGraphError {
  /** The name of the class. */
  override name = 'InputError';
  /** The 0-based index of the site or link at fault, if known. */
  readonly site: number | undefined;
  /** The name of the column at fault, if known. */
  readonly column: string | undefined;
  /** The fault and its remedy, without the place. */
  readonly problem: string;

  /** The message is the place, if any, and then the problem. */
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
  /** The name of the class. */
  override name = 'OptionError';
}

/** The job is past a stated limit. */
export class LimitError extends DiskGraphError {
  /** The name of the class. */
  override name = 'LimitError';
}

/** The question has no answer that we can stand behind for this kind of graph. */
export class UnsupportedError extends DiskGraphError {
  /** The name of the class. */
  override name = 'UnsupportedError';
}
