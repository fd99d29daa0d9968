export { createBus } from './bus.js';
export type { Bus, BusOptions, PublishOptions, SubscribeOptions } from './bus.types.js';
export { EventsLost } from './errors.js';
