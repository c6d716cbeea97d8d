#!/usr/bin/env node
import { main } from './main.js';
import { standardStreams } from './terminal.js';

process.exitCode = await main(process.argv.slice(2), standardStreams());
