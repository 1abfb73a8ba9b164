export type { Displacement, FreeParameter, GreekTerms, Model, MomentStrip, Tail } from "./model";
