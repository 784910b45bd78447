// Certificates for 127.0.0.1, and a folder that holds one as a kubelet does.
import { generateKeyPairSync, randomBytes, sign, X509Certificate } from "node:crypto";
import { mkdtempSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { SCRATCH } from "../helpers/cli.js";

function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}
const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(6, Buffer.from(hex, "hex"));

/** Self-signed. Node can read a certificate but not write one, and the tests need no `openssl`. */
export function makeKeyPair() {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const ecdsaWithSha256 = sequence(oid("2a8648ce3d040302"));
  const name = sequence(der(0x31, sequence(oid("550403"), der(12, randomBytes(8).toString("hex")))));
  const loopback = sequence(oid("551d11"), der(4, sequence(der(0x87, [127, 0, 0, 1]))));
  const [version, serial] = [der(0xa0, der(2, [2])), der(2, [1])];
  const validity = sequence(der(23, "200101000000Z"), der(24, "99991231235959Z"));
  const subjectKey = publicKey.export({ type: "spki", format: "der" });
  const body = sequence(
    version,
    serial,
    ecdsaWithSha256,
    name,
    validity,
    name,
    subjectKey,
    der(0xa3, sequence(loopback)),
  );
  const cert = new X509Certificate(sequence(body, ecdsaWithSha256, der(3, [0], sign("sha256", body, privateKey))));
  return { cert: cert.toString(), key: privateKey.export({ type: "pkcs8", format: "pem" }) };
}

/** The files are links through `..data`, which `swap` points at a new folder in one step. */
export function mountedSecret(pair) {
  const folder = mkdtempSync(join(SCRATCH, "secret-"));
  function swap({ cert, key }) {
    const version = mkdtempSync(join(folder, "..version-"));
    writeFileSync(join(version, "tls.crt"), cert);
    writeFileSync(join(version, "tls.key"), key);
    symlinkSync(basename(version), join(folder, "..data_tmp"));
    renameSync(join(folder, "..data_tmp"), join(folder, "..data"));
  }
  swap(pair);
  for (const name of ["tls.crt", "tls.key"]) symlinkSync(join("..data", name), join(folder, name));
  return { folder, swap };
}
