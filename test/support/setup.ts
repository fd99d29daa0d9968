// Vitest runs this anew for each test file.
import { afterAll } from 'vitest';
import { cleanUp } from './clean-up.js';

afterAll(cleanUp);
