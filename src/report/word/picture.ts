import { type IContext, type IImageOptions, type IXmlableObject, ImageRun } from 'docx';

function setDrawingId(node: IXmlableObject, id: number): void {
  for (const [name, child] of Object.entries(node)) {
    if (name === 'wp:docPr') child['_attr'].id = id;
    else if (child && typeof child === 'object') setDrawingId(child, id);
  }
}

/** A picture with the id that is given. Word needs a different one for each, and the docx package writes 1 for all. */
export class NumberedPicture extends ImageRun {
  constructor(
    private readonly id: number,
    options: IImageOptions,
  ) {
    super(options);
  }

  override prepForXml(context: IContext): IXmlableObject | undefined {
    const xml = super.prepForXml(context);
    if (xml) setDrawingId(xml, this.id);
    return xml;
  }
}
