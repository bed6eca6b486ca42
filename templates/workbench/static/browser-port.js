// A balance on this computer's USB port. The page passes bytes to and from the server, and understands none of them.
"use strict";
const plugIn = document.getElementById("plug-in");
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

// One opening of the port. `unsent` holds what the balance sent, until the server has it.
class Relay {
  unsent = [];
  delivered = 0;
  isOpen = true;

  constructor(port, id) {
    Object.assign(this, { port, url: `/relays/${id}`, reader: port.readable.getReader(), writer: port.writable.getWriter() });
  }

  async run() {
    await Promise.race([this.read(), this.deliver(), this.command()]).catch(() => {});
    await this.close();
  }

  async read() {
    for (let chunk; !(chunk = await this.reader.read()).done; ) this.unsent.push(...chunk.value);
  }

  async deliver() {
    while (this.isOpen) {
      await pause(20);
      if (this.unsent.length) await this.sendBytes();
    }
  }

  // The offset lets the server take bytes once, however often they are sent.
  async sendBytes() {
    const [bytes, offset] = [Uint8Array.from(this.unsent.slice(0, 4096)), this.delivered];
    if (!(await this.ask("PUT", `${this.url}?offset=${offset}`, bytes)) || offset !== this.delivered) return;
    this.unsent.splice(0, bytes.length);
    this.delivered += bytes.length;
  }

  async command() {
    while (this.isOpen) {
      const answer = await this.ask("POST", this.url);
      if (answer?.bytes.length) await this.writer.write(Uint8Array.from(answer.bytes));
    }
  }

  // Gives nothing while the server or the login is away, and throws if the server has ended this relay.
  async ask(method, url, body) {
    const reply = loginDialog?.open ? null : await request(method, url, body).catch(() => null);
    if (reply?.ok) return reply.answer;
    if (reply && !reply.answer.log_in) throw new Error("ended");
    await pause(300);
  }

  async close() {
    if (!this.isOpen) return;
    this.isOpen = false;
    if (this.unsent.length) await this.sendBytes().catch(() => {});
    await this.ask("DELETE", this.url).catch(() => {});
    await this.reader.cancel().catch(() => {});
    this.reader.releaseLock();
    this.writer.releaseLock();
    await this.port.close().catch(() => {});
  }
}

const browserPort = {
  settings: null,
  relay: null,

  // With each answer: the settings of the calibration's balance, or null if it is not reached through the browser.
  async want(settings) {
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    this.settings = settings;
    await this.relay?.close();
    plugIn.hidden = !settings;
    if (!settings || localStorage.getItem("balance on the port") !== settings.name) return;
    // With several ports, only a person knows which balance is on which.
    const ports = (await navigator.serial?.getPorts()) ?? [];
    if (ports.length === 1) this.open(ports[0]);
  },

  async choose() {
    if (!navigator.serial) return report([{ message: plugIn.dataset.unsupported }]);
    const port = await navigator.serial.requestPort().catch(() => null);
    if (port) this.open(port);
  },

  async open(port) {
    try {
      await port.open(this.settings);
    } catch {
      return report([{ message: plugIn.dataset.failed }]);
    }
    const reply = await request("POST", `${worksheetUrl}/relay`).catch(() => null);
    if (!reply?.ok) {
      await port.close();
      return work("connect", "");
    }
    localStorage.setItem("balance on the port", this.settings.name);
    const relay = (this.relay = new Relay(port, reply.answer.relay));
    plugIn.hidden = true;
    work("connect", "");
    await relay.run();
    if (this.relay !== relay || !this.settings) return;
    plugIn.hidden = false;
    work("connect", "");
  },
};

window.addEventListener("beforeunload", (event) => browserPort.relay?.unsent.length && event.preventDefault());
