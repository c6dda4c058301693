import { parentPort, workerData } from "node:worker_threads";
import { syntaxFaultsIn } from "../check/syntax-fault.ts";

parentPort?.postMessage(syntaxFaultsIn(workerData as [string, string][]));
