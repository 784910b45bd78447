// Answers each pair of schemas that its parent sends. It is a process of its own, so that it can be stopped.
import peer from "json-schema-diff";

process.on("message", async ({ before, after }) => {
  try {
    const result = await peer.diffSchemas({ sourceSchema: before, destinationSchema: after });
    process.send({
      backward: { verdict: result.removalsFound ? "no" : "yes", lost: result.removedJsonSchema },
      forward: { verdict: result.additionsFound ? "no" : "yes", lost: result.addedJsonSchema },
    });
  } catch (error) {
    process.send({ failure: /circular/i.test(error.message) ? "refused as recursive" : "other errors" });
  }
});
process.send("ready");
