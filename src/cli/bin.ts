#!/usr/bin/env node
import { armWatchdog } from '../language/watchdog.js';
import { main } from './main.js';
import { EXIT, standardStreams } from './terminal.js';

armWatchdog(EXIT.limit);
process.exitCode = await main(process.argv.slice(2), standardStreams());
