/**
 * Follows a stream until the function that it gives is called. After a drop, the browser resumes
 * from the last id. When that fails, as with `EventsLost`, this subscribes anew and calls `load` again.
 */
export function follow(path, { load, onItem, onStatus }) {
  let source;
  let timer;

  function subscribe() {
    source = new EventSource(path);
    // Loading comes after subscribing, so that no change falls between the two.
    source.addEventListener('open', load, { once: true });
    source.onopen = () => onStatus(true);
    source.onmessage = ({ data }) => onItem(JSON.parse(data));
    source.onerror = ({ data }) => {
      onStatus(false);
      // An error inside the stream has data. One before it is a status, which closes the source.
      if (!data && source.readyState !== EventSource.CLOSED) return;
      source.close();
      timer = setTimeout(subscribe, 2000);
    };
  }

  subscribe();
  return () => {
    clearTimeout(timer);
    source.close();
  };
}
