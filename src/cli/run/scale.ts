import { scaleData } from '../../api/scale.js';
import { resolveSetting } from '../../model/setting.js';
import { scaleModel } from '../../parameters/scaling/scale.js';
import { scaleSection } from '../../report/sections/scale.js';
import { reportWarnings } from '../failure.js';
import { loadModel } from '../input.js';
import type { OutputFlags, SettingFlags } from '../options.js';
import { printResult } from '../print.js';

export async function runScale(path: string, flags: SettingFlags & OutputFlags): Promise<void> {
  const model = loadModel(path);
  const setting = resolveSetting(model, flags);
  reportWarnings(setting.warnings);
  const scaling = scaleModel(model);
  const data = scaleData(scaling, setting);
  await printResult(
    { json: () => data, document: () => ({ title: model.title, blocks: scaleSection(model, scaling, data.values) }) },
    flags,
  );
}
