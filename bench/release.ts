// The first release, built from git, as a baseline.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './measure.js';

const RELEASE = 'c890801';

/** Its command. The build is kept in `node_modules/.cache`. */
export function releasedCommand(): string {
  const folder = join(ROOT, 'node_modules/.cache', `stepcheck-${RELEASE}`);
  const command = join(folder, 'dist/cli/bin.js');
  if (existsSync(command)) return command;
  rmSync(folder, { recursive: true, force: true });
  execFileSync('git', ['clone', '--quiet', '--no-checkout', ROOT, folder]);
  execFileSync('git', ['checkout', '--quiet', RELEASE], { cwd: folder });
  execFileSync('npm', ['ci', '--silent'], { cwd: folder });
  return command;
}
