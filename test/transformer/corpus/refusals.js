/** The exported types that have no schema, and why that is right. Each requires something that JSON cannot hold. */
const REASONS = {
  "chart.js": {
    "a canvas or a DOM event": `AnimationEvent ChartEvent ChartItem ScriptableChartContext ScriptableScaleContext
      ScriptableScalePointLabelContext`,
  },
  mongoose: {
    "a SchemaType instance, with its record of handlers": `BigintSchemaDefinition BooleanSchemaDefinition
      DateSchemaDefinition Decimal128SchemaDefinition DiscriminatorOptions DoubleSchemaDefinition NumberSchemaDefinition
      ObjectIdSchemaDefinition StringSchemaDefinition UnionSchemaDefinition UuidSchemaDefinition`,
    "an Error": "CallbackError ConnectionSyncIndexesResult",
    "a record of functions": "CompileModelOptions Models mongo.EventsDescription",
    "the whole module, or an AbortSignal": "Mongoose mongo.OIDCCallbackParams",
  },
  prettier: {
    "a symbol, as the cursor's placeholder": `Doc doc.builders.Align doc.builders.Cursor doc.builders.Doc
      doc.builders.DocCommand doc.builders.Fill doc.builders.Group doc.builders.IfBreak doc.builders.Indent
      doc.builders.Label doc.builders.LineSuffix`,
  },
  "type-fest": { "the global object": "GlobalThis", "an infinite number": "NegativeInfinity PositiveInfinity" },
  "web-vitals": { "a DOM node": "CLSAttribution CLSMetricWithAttribution MetricWithAttribution" },
};

export const refusalsOf = (name) => Object.values(REASONS[name] ?? {}).flatMap((names) => names.split(/\s+/));
