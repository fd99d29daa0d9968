FROM node:26-slim
WORKDIR /app
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
COPY package.json package-lock.json ./
RUN npm ci --omit=dev
COPY src src
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health.json`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
# Node itself, and not npm, must get the SIGTERM that starts a graceful shutdown.
CMD ["node", "src/main.ts"]
