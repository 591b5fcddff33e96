import { rowToLatex, toLatex as expressionToLatex } from '../expression/latex.js';
import { parseExpression, parseInequalities } from '../model/parse.js';
import { formulaRow } from '../report/formula.js';
import { inequalityFormula } from '../report/wording/phrases.js';

/**
 * An expression or an inequality, such as those in the other functions' results, as LaTeX for math mode.
 *
 * @example toLatex('beta*S*I/N') // \frac{\beta S I}{N}
 */
export function toLatex(text: string): string {
  if (!/[<>≤≥≠]|!=|\\(?:[lgn]eq?|[lg]t)\b/.test(text)) return expressionToLatex(parseExpression(text));
  return parseInequalities(text)
    .map((inequality) => rowToLatex(formulaRow(inequalityFormula(inequality))))
    .join(',\\quad ');
}
