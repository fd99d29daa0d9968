import { useInfiniteQuery, useMutation, useQueryClient } from '@tanstack/react-query';
import type { ResultOf } from 'mcbain';
import type { ReactNode } from 'react';
import type conduit from '../index.js';
import { queries } from './api.js';

type Summary = ResultOf<typeof conduit, 'articles.list'>['articles'][number];

const PAGE_SIZE = 5;

/** A new article pushes the others down, so the next page may start with one that is shown already. */
function withoutRepeats(articles: Summary[]): Summary[] {
  return [...new Map(articles.map((article) => [article.slug, article])).values()];
}

function Article({ article, isSignedIn }: { article: Summary; isSignedIn: boolean }): ReactNode {
  const cache = useQueryClient();
  const { slug, title, description, author, createdAt, favorited, favoritesCount } = article;
  const { mutate, error, isPending } = useMutation(
    queries.mutationOptions(favorited ? 'favorites.remove' : 'favorites.add', {
      onSuccess: () => cache.invalidateQueries({ queryKey: queries.key('articles') }),
    }),
  );

  return (
    <article>
      <div>
        <h2>{title}</h2>
        <p>{description}</p>
        <small>
          {author.username} · {createdAt.toLocaleDateString('en', { dateStyle: 'long' })}
        </small>
        {error && <p role="alert">{error.message}</p>}
      </div>
      <button
        type="button"
        title={isSignedIn ? 'Favorite' : 'Sign in to mark a favorite'}
        aria-pressed={favorited}
        disabled={!isSignedIn || isPending}
        onClick={() => mutate({ slug })}
      >
        ♥ {favoritesCount}
      </button>
    </article>
  );
}

export function Articles({ isSignedIn }: { isSignedIn: boolean }): ReactNode {
  const { data, error, isPending, hasNextPage, fetchNextPage, isFetchingNextPage } =
    useInfiniteQuery(
      queries.infiniteOptions('articles.list', {
        params: (offset) => ({ offset, limit: PAGE_SIZE }),
        initialPageParam: 0,
        getNextPageParam: ({ articlesCount }, _, offset) =>
          offset + PAGE_SIZE < articlesCount ? offset + PAGE_SIZE : undefined,
        select: ({ pages }) => withoutRepeats(pages.flatMap(({ articles }) => articles)),
      }),
    );

  return (
    <main>
      {isPending && <p>Loading…</p>}
      {data?.map((article) => (
        <Article key={article.slug} article={article} isSignedIn={isSignedIn} />
      ))}
      {error && <p role="alert">{error.message}</p>}
      {hasNextPage && (
        <button type="button" disabled={isFetchingNextPage} onClick={() => fetchNextPage()}>
          Load more
        </button>
      )}
    </main>
  );
}
