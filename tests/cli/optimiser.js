// Loaded before each test file, which then takes as little CPU time as the command does.
import { optimiseLater } from '../../dist/cli/optimiser.js';

optimiseLater();
