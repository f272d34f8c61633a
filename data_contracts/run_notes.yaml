apiVersion: v3.2.0
kind: DataContract
id: railrel.run_notes
version: 1.0.0
status: active
schema:
  - name: run_notes
    physicalType: table
    dataGranularityDescription: One row per warning, assumption or remark of this run.
    description: Read these before signing a number.
    properties:
      - name: note_id
        physicalType: INTEGER
        description: The order in which the notes arose.
        primaryKey: true
        required: true
        logicalType: integer
        logicalTypeOptions: {minimum: 1}
      - name: level
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: A warning asks for action; an assumption is one that the numbers rest on.
        required: true
        enum: [{value: warning}, {value: assumption}, {value: info}]
      - name: topic
        logicalType: string
        physicalType: VARCHAR
        description: What the note is about, or the name of the check that raised it.
        required: true
      - name: subsystem
        logicalType: string
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/subsystem}]
        transformDescription: NULL for a note on the whole run.
      - name: message
        logicalType: string
        physicalType: VARCHAR
        description: The note.
        required: true
