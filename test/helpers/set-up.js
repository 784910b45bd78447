/** Runs `prepare` once, before the first test. uvu's own `before` drops an error, skips the suite and exits with 0. */
export function setUp(suite, prepare) {
  let prepared;
  suite.before.each(() => (prepared ??= (async () => prepare())()));
}
