/** The next events of a subscription, without its positions. It stays open. */
export async function take(subscription, count) {
  const items = [];
  while (items.length < count) {
    const { value } = await subscription.next();
    if (value.item !== undefined) items.push(value.item);
  }
  return items;
}

/** The id from which a subscriber would resume if it subscribed now. */
export async function idNow(bus, name) {
  for await (const { id } of bus.subscribe(name)) return id;
}
