import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { MessageInitShape } from "@bufbuild/protobuf";
import { createClient } from "@connectrpc/connect";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";
import { CurveService } from "../src/gen/curveengine/v1/curve_service_pb";
import { MarketDataService, type TickSchema } from "../src/gen/curveengine/v1/market_data_service_pb";

export const inRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const PROGRAM = inRoot("src/CurveEngine.Cli/bin/Debug/net10.0/curve-engine.dll");

/** The built program, running `serve` or `demo`. */
export class Server {
  private readonly session: Http2SessionManager;

  private constructor(
    private readonly child: ChildProcess,
    readonly grpcUrl: string,
    readonly pageUrl: string,
  ) {
    this.session = new Http2SessionManager(grpcUrl);
  }

  /** On free ports, unless it is given the page's. The addresses are read from what it prints. */
  static start(args: string[], httpPort = "0"): Promise<Server> {
    const child = spawn("dotnet", [PROGRAM, ...args, "--port", "0", "--http-port", httpPort]);
    process.once("exit", () => child.kill());
    return new Promise((resolve, reject) => {
      let said = "";
      const listen = (text: Buffer) => {
        said = (said + text).slice(-10_000);
        const grpcUrl = /(?:gRPC on|server) +(http:[^\s,]+)/.exec(said)?.[1];
        const pageUrl = /dashboard[^\n:]*(http:\S+)\s/.exec(said)?.[1];
        if (grpcUrl && pageUrl) resolve(new Server(child, grpcUrl, pageUrl));
      };
      child.stdout.on("data", listen);
      child.stderr.on("data", listen);
      child.on("error", reject).on("close", () => reject(new Error(`curve-engine ended: ${said}`)));
    });
  }

  get curves() {
    return createClient(CurveService, this.transport);
  }

  private get transport() {
    return createGrpcTransport({ baseUrl: this.grpcUrl, sessionManager: this.session });
  }

  /** Returns once they are acknowledged. */
  async publish(...ticks: MessageInitShape<typeof TickSchema>[]): Promise<void> {
    async function* batches() {
      yield { ticks, source: "test" };
    }
    for await (const _ of createClient(MarketDataService, this.transport).publish(batches()));
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  async stop(): Promise<void> {
    this.session.abort();
    if (this.child.kill("SIGKILL")) await once(this.child, "close");
  }
}
