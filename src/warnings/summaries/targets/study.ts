import type { Machine } from "../../interpreter/machine.ts";
import type { Harvest } from "./harvest.ts";

/** What is needed to study the names of one package. */
export interface Study {
  m: Machine;
  harvest: Harvest;
}
