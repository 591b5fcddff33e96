// The command's entry point. Compiling the bundle is most of a short run, so V8's bytecode is loaded from a file that the
// build has written. V8 checks little more than the source's length, and aborts on damaged bytecode, so the file opens with
// a checksum of the bytecode, the source and the version of Node. If that does not match, the source is compiled as usual.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 8;

const command = isMainThread ? process.argv[2] : 'sweep';
const name = ['jacobian', 'analyze', 'sweep'].includes(command) ? command : 'all';
const [bundle, cache] = ['js', 'bytecode'].map((ending) => join(__dirname, 'cli', `${name}.${ending}`));
const source = readFileSync(bundle);

function checksumOf(bytecode: Buffer): Buffer {
  const sum = crc32(bytecode, crc32(source, crc32(process.version + process.arch)));
  return Buffer.from(sum.toString(16).padStart(CHECKSUM_BYTES, '0'));
}

function savedBytecode(): Buffer | undefined {
  try {
    const saved = readFileSync(cache);
    const bytecode = saved.subarray(CHECKSUM_BYTES);
    return checksumOf(bytecode).equals(saved.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

const script = new Script(`(function (require, module, __filename) {${source}\n})`, {
  filename: bundle,
  cachedData: savedBytecode(),
});
if (process.env.HURWITZ_SAVE_BYTECODE) {
  process.on('exit', () => {
    const bytecode = script.createCachedData();
    writeFileSync(cache, Buffer.concat([checksumOf(bytecode), bytecode]));
  });
}
script.runInThisContext()(require, module, bundle);
