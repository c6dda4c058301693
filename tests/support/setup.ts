import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

// Many tests wait for a child process synchronously. Vitest fails a run whose worker has not answered for a minute.
afterEach(() => setImmediate());
