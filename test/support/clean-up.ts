const actions = [];

/** Runs the action when the current test file ends. Files share modules, so a top-level `afterAll` would serve only the first. */
export const afterFile = (action) => void actions.push(action);

/** Runs them newest first, so that a server stops before its folder goes. */
export async function cleanUp() {
  const errors = [];
  for (const action of actions.splice(0).reverse())
    await Promise.resolve()
      .then(action)
      .catch((error) => errors.push(error));
  if (errors.length > 0) throw new AggregateError(errors, 'Cleaning up failed');
}
