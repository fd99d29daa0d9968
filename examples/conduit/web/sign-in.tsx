import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { queries } from './api.js';

export interface User {
  readonly username: string;
  readonly token: string;
}

export function SignIn({ onSignedIn }: { onSignedIn(user: User): void }): ReactNode {
  const { mutate, error, isPending } = useMutation(
    queries.mutationOptions('users.login', { onSuccess: ({ user }) => onSignedIn(user) }),
  );

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        const form = new FormData(event.currentTarget);
        mutate({
          user: { email: String(form.get('email')), password: String(form.get('password')) },
        });
      }}
    >
      <input name="email" type="email" aria-label="Email" placeholder="Email" required />
      <input
        name="password"
        type="password"
        aria-label="Password"
        placeholder="Password"
        required
      />
      <button type="submit" disabled={isPending}>
        Sign in
      </button>
      {error && (
        <p role="alert">
          {error.code === 'WrongCredentials' ? 'Wrong email or password.' : error.message}
        </p>
      )}
    </form>
  );
}
