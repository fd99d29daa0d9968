/** A client of examples/conduit. Like RealWorld's own, it names JSON even when it sends no body. */
export function conduitAt(url) {
  async function ask(line, token, body) {
    const [method, path] = line.split(' ');
    const response = await fetch(url + path, {
      method,
      headers: {
        'content-type': 'application/json',
        ...(token && { authorization: `Token ${token}` }),
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, body: text ? JSON.parse(text) : undefined };
  }

  /** Resolves to the new user's token. */
  async function register(username) {
    const email = `${username.replaceAll(' ', '.')}@example.com`;
    const user = { username, email, password: 'password' };
    return (await ask('POST /users', undefined, { user })).body.user.token;
  }

  async function publish(token, title, tagList) {
    const article = { title, description: 'D', body: 'B', tagList };
    return (await ask('POST /articles', token, { article })).body.article;
  }

  return { ask, register, publish };
}
