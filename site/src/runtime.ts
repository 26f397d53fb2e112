// The state that all parts share. Where a part imports this file, the build hands it the starter's copy.
import { Pool } from "./engine/pool.ts";
import { Loader } from "./parts/loader.ts";

export const loader = new Loader();
export const pool = new Pool(loader);
