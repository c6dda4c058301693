import { bundle } from "./bundle.ts";
import { copyTypeshed } from "./copy-typeshed.ts";

copyTypeshed();
await bundle();
