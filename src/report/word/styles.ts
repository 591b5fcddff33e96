// The page and the named styles of a Word report. Lengths are in twentieths of a point, and font sizes in half points.
import type { IPropertiesOptions } from 'docx';

export const EM = 220;
const MARGIN = 1418;
export const PAGE = {
  size: { width: 11906, height: 16838 },
  margin: { top: MARGIN, right: MARGIN, bottom: MARGIN, left: MARGIN },
};

const font = 'Times New Roman';

const heading = (size: number, level: number) => ({
  run: { font, size, bold: true, color: '000000' },
  paragraph: { keepNext: true, outlineLevel: level, spacing: { before: 320 - 60 * level, after: 120 } },
});

export const STYLES: IPropertiesOptions['styles'] = {
  default: {
    document: { run: { font, size: 22 }, paragraph: { spacing: { after: 120 } } },
    title: { run: { font, size: 34 }, paragraph: { alignment: 'center', spacing: { after: 360 } } },
    heading1: heading(28, 0),
    heading2: heading(24, 1),
    heading3: heading(22, 2),
  },
  // The docx package bases its own character styles on this one, but does not define it.
  characterStyles: [{ id: 'DefaultParagraphFont', name: 'Default Paragraph Font', semiHidden: true }],
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true },
    {
      id: 'Caption',
      name: 'caption',
      basedOn: 'Normal',
      run: { size: 20 },
      paragraph: { alignment: 'center', spacing: { before: 120, after: 160 } },
    },
    { id: 'Equation', name: 'Equation', basedOn: 'Normal', paragraph: { spacing: { before: 40, after: 100 } } },
    { id: 'Cell', name: 'Table Text', basedOn: 'Normal', paragraph: { spacing: { before: 40, after: 40 } } },
  ],
};
