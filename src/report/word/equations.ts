// Notation as Office Math (ECMA-376, part 1, section 22.1), which Word edits natively.
// The docx package has no classes for matrices, accents or upright text, so the elements are built by name.
import { ImportedXmlComponent } from 'docx';
import { needsThinSpace } from '../../expression/latex.js';
import { type Box, type BoxRow, roleOf } from '../../expression/notation.js';
import { neutralised } from '../characters.js';

type Element = ImportedXmlComponent;

const ACCENTS = { hat: '\u0302', bar: '\u0305', tilde: '\u0303', dot: '\u0307' };
const [THIN_SPACE, NO_SPACE] = ['\u2009', '\u200b'];

function element(name: string, children: readonly (Element | string)[], attributes?: Record<string, string>): Element {
  const node = new ImportedXmlComponent(`m:${name}`, attributes);
  for (const child of children) node.push(child);
  return node;
}

const property = (name: string, value: string): Element => element(name, [], { 'm:val': value });

function run(text: string, ...properties: Element[]): Element {
  const font = new ImportedXmlComponent('w:rPr');
  font.push(new ImportedXmlComponent('w:rFonts', { 'w:ascii': 'Cambria Math', 'w:hAnsi': 'Cambria Math' }));
  const style = properties.length > 0 ? [element('rPr', properties)] : [];
  return element('r', [...style, font, element('t', [text], { 'xml:space': 'preserve' })]);
}

const holding = (name: string, row: BoxRow): Element => element(name, elementsOf(row));

const delimited = (open: string, close: string, content: Element): Element =>
  element('d', [element('dPr', [property('begChr', open), property('endChr', close)]), content]);

function boxElement(box: Box): Element {
  switch (box.kind) {
    case 'glyph':
      if (box.role === 'text') return run(neutralised(box.text), element('nor', []));
      return ['upright', 'function', 'fragment'].includes(box.role) ? run(box.text, property('sty', 'p')) : run(box.text);
    case 'scripts': {
      const scripts = [...(box.sub ? [holding('sub', box.sub)] : []), ...(box.sup ? [holding('sup', box.sup)] : [])];
      return element(`s${box.sub ? 'Sub' : ''}${box.sup ? 'Sup' : ''}`, [holding('e', [box.base]), ...scripts]);
    }
    case 'accent':
      return element('acc', [element('accPr', [property('chr', ACCENTS[box.accent])]), holding('e', [box.base])]);
    case 'fraction':
      return element('f', [holding('num', box.top), holding('den', box.bottom)]);
    case 'root':
      return element('rad', [element('radPr', [property('degHide', '1')]), element('deg', []), holding('e', box.body)]);
    case 'fenced':
      return delimited(box.fence[0], box.fence[1], holding('e', box.body));
    case 'bracket':
      return run(box.fence[box.side], element('nor', []));
    case 'matrix': {
      const rows = box.rows.map((entries) =>
        element(
          'mr',
          entries.map((entry) => holding('e', entry)),
        ),
      );
      return delimited('(', ')', element('e', [element('m', rows)]));
    }
  }
}

const needsOperand = (box: Box | undefined): boolean => ['binary', 'relation'].includes(roleOf(box) ?? '');

function elementsOf(row: BoxRow): Element[] {
  // LibreOffice marks an operator without an operand as an error.
  const isBare = (box: Box, i: number): boolean => i === 0 && (needsOperand(box) || (box.kind === 'glyph' && box.text === '∗'));
  return row.flatMap((box, i) => [
    ...(isBare(box, i) ? [run(NO_SPACE)]
    : i > 0 && needsThinSpace(row[i - 1], box) ? [run(THIN_SPACE)]
    : []),
    boxElement(box),
    ...(i === row.length - 1 && box.kind === 'glyph' && box.text === '∗' ? [run(NO_SPACE)] : []),
  ]);
}

export const inlineEquation = (row: BoxRow): Element => holding('oMath', row);

/** An equation that is a paragraph to itself, with fractions of full size. */
export const displayedEquation = (row: BoxRow, alignment: 'left' | 'center'): Element =>
  element('oMathPara', [element('oMathParaPr', [property('jc', alignment)]), inlineEquation(row)]);
