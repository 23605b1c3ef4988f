import { Visitor } from 'oxc-parser';
import { editOutput, type Output } from '../edit-output.js';

/** Keeps what the transform added out of coverage, where it would count against the lines that it stands on. */
export function leaveUncounted(output: Output): Output {
  return editOutput(output, (program, text) => {
    const ignore = (start: number): void => void text.prependRight(start, '/* istanbul ignore next */ ');
    new Visitor({
      MethodDefinition({ start, key }) {
        if (output.code.slice(key.start, key.end).includes('"mortise.')) ignore(start);
      },
      FunctionDeclaration({ start, id }) {
        if (id?.name.startsWith('__mortise')) ignore(start);
      },
    }).visit(program);
  });
}
