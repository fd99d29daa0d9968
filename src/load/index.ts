export { discoverTopics } from './discover-topics.js';
