/** A fault in how a command was called, or in its input. It is printed without a stack, and the exit code is 1. */
export class CommandError extends Error {}
