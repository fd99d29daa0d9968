import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { queries, setToken } from './api.js';
import { Articles } from './articles.js';
import { SignIn, type User } from './sign-in.js';

const cache = new QueryClient();

function App(): ReactNode {
  const [user, setUser] = useState<User>();

  function changeUser(next?: User): void {
    setToken(next?.token);
    setUser(next);
    // What is a favorite depends on who asks.
    void cache.invalidateQueries({ queryKey: queries.key() });
  }

  return (
    <QueryClientProvider client={cache}>
      <header>
        <h1>Conduit</h1>
        {user ? (
          <p>
            Signed in as <strong>{user.username}</strong>{' '}
            <button type="button" onClick={() => changeUser()}>
              Sign out
            </button>
          </p>
        ) : (
          <SignIn onSignedIn={changeUser} />
        )}
      </header>
      <Articles isSignedIn={user !== undefined} />
    </QueryClientProvider>
  );
}

createRoot(document.body.appendChild(document.createElement('div'))).render(<App />);
