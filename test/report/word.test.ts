// The structure of a Word file: its ids, relationships, content types, styles and lists (ECMA-376).
import { execFileSync } from 'node:child_process';
import { join, posix } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { expect } from 'vitest';
import { saveDocument } from '../../src/cli/save.js';
import { testWith } from '../tools.js';
import { inFolder, ordinary } from './samples.js';

const descendants = (node) => (node.children ?? []).flatMap((child) => (child.attributes ? [child, ...descendants(child)] : []));

testWith('unzip')('every id is unique, and every reference leads somewhere', () =>
  inFolder(async (folder) => {
    const [path, { blocks }] = [join(folder, 'paper.docx'), ordinary()];
    const figure = blocks.find(({ kind }) => kind === 'figure');
    const others = [figure.svg, figure.svg.replace('</svg>', '<circle r="9"/></svg>')].map((svg, i) => ({
      ...figure,
      svg,
      name: `more${i}`,
    }));
    await saveDocument({ blocks: [...blocks, ...others] }, path);
    const unzip = (...args) => execFileSync('unzip', args, { encoding: 'utf8' });
    const files = unzip('-Z1', path)
      .trim()
      .split('\n')
      .filter((file) => !file.endsWith('/'));
    const parts = new Map(
      files
        .filter((file) => /\.(?:xml|rels)$/.test(file))
        .map((file) => [file, descendants(parseXml(unzip('-p', path, file.replaceAll(/[[\]]/g, '\\$&'))))]),
    );
    const all = [...parts.values()].flat();
    const values = (elements, tag, attribute) =>
      elements.filter(({ name }) => name === tag).map(({ attributes }) => attributes[attribute]);
    const expectDistinct = (ids) => expect(ids).toEqual([...new Set(ids)]);

    expect(values(all, 'wp:docPr', 'id')).toEqual(['1', '2', '3']);
    for (const [tag, attribute] of [
      ['w:style', 'w:styleId'],
      ['w:num', 'w:numId'],
      ['w:abstractNum', 'w:abstractNumId'],
      ['Override', 'PartName'],
    ])
      expectDistinct(values(all, tag, attribute));
    for (const tag of ['w:pStyle', 'w:rStyle', 'w:tblStyle', 'w:basedOn', 'w:next'])
      for (const style of values(all, tag, 'w:val')) expect(values(all, 'w:style', 'w:styleId')).toContain(style);
    for (const list of values(all, 'w:numId', 'w:val')) expect(values(all, 'w:num', 'w:numId')).toContain(list);
    for (const part of values(all, 'Override', 'PartName')) expect(files).toContain(part.slice(1));
    for (const file of files) expect(values(all, 'Default', 'Extension')).toContain(file.split('.').at(-1));

    for (const [file, elements] of parts) {
      expectDistinct(values(elements, 'Relationship', 'Id'));
      for (const target of values(elements, 'Relationship', 'Target'))
        expect(files).toContain(posix.join(posix.dirname(file), '..', target));
      const known = values(
        parts.get(posix.join(posix.dirname(file), '_rels', `${posix.basename(file)}.rels`)) ?? [],
        'Relationship',
        'Id',
      );
      for (const id of elements.flatMap(({ attributes }) => attributes['r:id'] ?? attributes['r:embed'] ?? []))
        expect(known).toContain(id);
    }
  }),
);
