FROM --platform=$BUILDPLATFORM node:22-slim AS dashboard
WORKDIR /source/dashboard
COPY protos ../protos
COPY dashboard .
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund && npm run build

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY protos protos
COPY samples samples
COPY src src
# The build embeds the page that it finds there, so this stage needs no Node.js.
COPY --from=dashboard /source/dashboard/dist dashboard/dist
RUN dotnet publish src/CurveEngine.Cli --use-current-runtime --no-self-contained -p:BuildDashboard=false --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# The health check needs curl, markets' clocks need time zones, and plots need a font.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl tzdata fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner "$APP_UID" /data
COPY --from=build /app /app
COPY samples /samples
# The base image names a port for ASP.NET, and this program takes its own from its flags.
ENV PATH="/app:$PATH" ASPNETCORE_HTTP_PORTS=
USER $APP_UID
WORKDIR /data
VOLUME /data
EXPOSE 50051 8080
# The second try is for a server with TLS, whose certificate is not made out to localhost.
HEALTHCHECK --interval=5s --timeout=3s --start-period=60s \
    CMD curl --fail --silent http://localhost:8080/readyz || curl --fail --silent --insecure https://localhost:8080/readyz
ENTRYPOINT ["curve-engine"]
# Beyond loopback the server asks for TLS and tokens, or else for --insecure.
CMD ["serve", "--listen", "0.0.0.0", "--data", "/data"]
