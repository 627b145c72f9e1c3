// An instrument as the transports see it: the simulator, or a board behind a gateway. Bytes are Latin-1 strings.

export interface Client {
  /** Text that ends in LF ends a reply. Return false to hold the connection until it is told `drained`. */
  write(text: string): boolean;
  /** The connection has done all that it can for now. */
  settled(): void;
}

export interface Connection {
  receive(bytes: string): void;
  /** Ends the message in hand, as a bus's END does. */
  endMessage(): void;
  /** Device clear. */
  clear(): void;
  drained(): void;
  /** Whether any whole message has yet to finish. */
  isBusy(): boolean;
  /** False while more input would only pile up; `settled` follows when that may have changed. */
  wantsInput(): boolean;
  close(): void;
}

export interface Poll {
  /** Without the message-available bit, which belongs to each connection. */
  statusByte: number;
  serviceEnable: number;
  /** How often the need for service has arisen. */
  requests: number;
}

export interface Device {
  readonly logicalAddress: number;
  connect(client: Client): Connection;
  poll(): Promise<Poll>;
  /** Queues an error that a transport found. */
  reportError(code: number): void;
  /** Calls the listener for each new service request, until the returned function is called. */
  onServiceRequest(listener: () => void): () => void;
}

/** Sends one message on a connection of its own, and gives the reply without its LF, if there is one. */
export function ask(device: Device, message: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    let reply: string | undefined;
    const connection = device.connect({
      write: (text) => {
        reply = (reply ?? '') + text;
        return true;
      },
      settled: () => {
        if (connection.isBusy()) return;
        connection.close();
        resolve(reply?.slice(0, -1));
      },
    });
    connection.receive(`${message}\n`);
  });
}
