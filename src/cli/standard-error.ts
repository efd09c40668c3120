let errors: NodeJS.WriteStream | undefined;

/** Set up on first use, which takes as long as answering a small file. A failure to write has nowhere to be reported. */
export function standardError(): NodeJS.WriteStream {
  return (errors ??= process.stderr.on('error', () => undefined));
}
