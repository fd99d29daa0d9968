import { createHash, randomUUID } from 'node:crypto';
import express from 'express';
import { listening } from './servers.js';

/** An OAuth server that registers any client, and whose user agrees to everything. `tokens` holds what it has issued. */
export async function authorizationServer() {
  const [codes, tokens] = [new Map(), new Map()];
  const app = express().use(express.json(), express.urlencoded());
  const issuer = await listening(app);
  app.get('/.well-known/oauth-authorization-server', (_, response) => {
    response.json({
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      registration_endpoint: `${issuer}/register`,
      response_types_supported: ['code'],
      code_challenge_methods_supported: ['S256'],
    });
  });
  app.post('/register', ({ body }, response) => {
    response.status(201).json({ ...body, client_id: randomUUID() });
  });
  app.get('/authorize', ({ query }, response) => {
    const code = randomUUID();
    codes.set(code, query);
    response.redirect(`${query.redirect_uri}?code=${code}`);
  });
  app.post('/token', ({ body }, response) => {
    const { code_challenge, scope, resource } = codes.get(body.code) ?? {};
    codes.delete(body.code);
    if (code_challenge !== createHash('sha256').update(`${body.code_verifier}`).digest('base64url'))
      return response.status(400).json({ error: 'invalid_grant' });
    const token = randomUUID();
    tokens.set(token, { scopes: scope.split(' '), audience: resource });
    response.json({ access_token: token, token_type: 'Bearer', scope });
  });
  return { issuer, tokens };
}

/** What an MCP host keeps for its client. After a visit to the authorization server, `saved.code` is set. */
export function oauthProvider() {
  const saved = {};
  const keep = (key) => (value) => {
    saved[key] = value;
  };
  const redirectUrl = 'http://127.0.0.1/never-visited';
  return {
    saved,
    redirectUrl,
    clientMetadata: { redirect_uris: [redirectUrl], token_endpoint_auth_method: 'none' },
    clientInformation: () => saved.client,
    saveClientInformation: keep('client'),
    tokens: () => saved.tokens,
    saveTokens: keep('tokens'),
    codeVerifier: () => saved.verifier,
    saveCodeVerifier: keep('verifier'),
    discoveryState: () => saved.discovery,
    saveDiscoveryState: keep('discovery'),
    async redirectToAuthorization(url) {
      const { headers } = await fetch(url, { redirect: 'manual' });
      saved.code = new URL(headers.get('location')).searchParams.get('code');
    },
  };
}
