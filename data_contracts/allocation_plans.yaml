apiVersion: v3.2.0
kind: DataContract
id: railrel.allocation_plans
version: 1.0.0
status: active
schema:
  - name: allocation_plans
    id: allocation_plans
    physicalType: table
    dataGranularityDescription: One row per plan.
    description: The chosen plan, the best plan at each budget of the sweep, and the plans on the front. All keep every limit but the project's budget.
    properties:
      - name: plan_id
        id: plan_id
        logicalType: integer
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/plan_id}]
        required: true
        primaryKey: true
      - name: kind
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: On the front are the plans that no other beats in cost, delay and MTBF at once.
        required: true
        enum: [{value: chosen}, {value: sweep}, {value: front}]
      - name: objective
        logicalType: string
        physicalType: VARCHAR
        description: What the plan is best in; NULL on the front.
        enum: [{value: delay}, {value: mtbf}, {value: combined}, {value: cost}]
      - name: budget
        physicalType: DOUBLE
        description: The budget that it was chosen for, if any.
        logicalType: number
        logicalTypeOptions: {minimum: 0}
      - name: cost
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/cost}]
        required: true
      - name: currency
        logicalType: string
        physicalType: VARCHAR
        description: The unit of budget and cost, if the project names one.
      - name: delay
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/delay}]
        required: true
      - name: failure_rate
        tags: [own_meaning]
        physicalType: DOUBLE
        description: The system's failure rate under the project's rules.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: per hour}]
      - name: mtbf
        tags: [own_meaning]
        physicalType: DOUBLE
        description: Its reciprocal.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0}
        customProperties: [{property: unit, value: hours}]
      - name: punctuality
        logicalType: number
        authoritativeDefinitions: [{type: definition, url: _fields.yaml#schema/fields/properties/punctuality}]
      - name: gap
        tags: [own_meaning]
        physicalType: DOUBLE
        description: The share of the minimised quantity that a better plan might save; 0 for a proven optimum.
        required: true
        logicalType: number
        logicalTypeOptions: {minimum: 0, maximum: 1}
      - name: delay_saved_per_cost
        logicalType: number
        physicalType: DOUBLE
        description: In a sweep, the delay saved per unit of cost since the last cheaper plan of the same objective.
      - name: mtbf_gained_per_cost
        logicalType: number
        physicalType: DOUBLE
        description: In a sweep, the hours of MTBF gained per unit of cost since that plan.
      - name: mtbf_lower
        tags: [own_meaning]
        logicalType: number
        physicalType: DOUBLE
        description: The chosen plan's mtbf with every rate from the log at its upper bound; NULL if it has no such rate, and for other plans.
        customProperties: [{property: unit, value: hours}]
      - name: mtbf_upper
        tags: [own_meaning]
        logicalType: number
        physicalType: DOUBLE
        description: The same with those rates at their lower bounds.
        customProperties: [{property: unit, value: hours}]
      - name: delay_lower
        logicalType: number
        physicalType: DOUBLE
        description: The chosen plan's delay with those rates at their lower bounds.
        customProperties: [{property: unit, value: train hours a year}]
      - name: delay_upper
        logicalType: number
        physicalType: DOUBLE
        description: The same at their upper bounds.
        customProperties: [{property: unit, value: train hours a year}]
      - name: is_firm
        logicalType: boolean
        physicalType: BOOLEAN
        description: The chosen plan stays the best within the bounds of the rates from the log; NULL if there are none, if time ran out, and for other plans.
      - name: note
        tags: [own_meaning]
        logicalType: string
        physicalType: VARCHAR
        description: is_firm in a sentence, with what would be chosen instead.
