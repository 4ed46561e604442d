// The generator shares this file, so it imports nothing but Node.
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** Where `path` leads, also through a symbolic link whose target does not exist yet. */
function destinationOf(path: string): string {
  fs.mkdirSync(dirname(path), { recursive: true });
  const folder = fs.realpathSync.native(dirname(path));
  const file = join(folder, basename(path));
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const target = fs.readlinkSync(file);
  // `join` would cancel a ".." against a folder that may itself be a link.
  return destinationOf(isAbsolute(target) ? target : folder + sep + target);
}

function copyPermissions(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // Only a member of a group may give it a file; the mode can be kept regardless.
  }
  fs.fchmodSync(descriptor, mode & 0o777);
}

/**
 * Writes through a temporary file, so that a failure leaves the old contents whole. It follows
 * symbolic links, keeps permissions, makes missing folders, and writes into a FIFO or a device
 * instead of replacing it. It throws the errors of `node:fs`.
 */
export function writeFileAtomically(path: string, contents: string): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return fs.writeFileSync(path, contents);

  const destination = destinationOf(path);
  const temporary = join(dirname(destination), `.ipsp-${crypto.randomUUID()}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, contents);
      if (old) copyPermissions(descriptor, old);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, destination);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
