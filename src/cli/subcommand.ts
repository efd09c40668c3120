import type { Command } from 'commander';

export interface Subcommand {
  name: string;
  summary: string;
  example: string;
  /** Adds the arguments, the flags and the action. It is called only for the command that is wanted. */
  define: (command: Command) => void;
}
