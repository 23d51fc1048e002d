/** What somebody's text means, or a sentence that tells them why it was refused. */
export type Parsed<Value> = { value: Value; problem?: undefined } | { value?: undefined; problem: string };
