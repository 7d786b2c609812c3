openapi: 3.1.0
info:
  title: Eigenpeel
  version: "1"
  description: |
    Every node serves this API. Every request is safe to repeat, on the same node or another; 503 says to do so.
    Later releases may add fields to answers. A request from any web page but the node's own (by its `Origin` or
    `Sec-Fetch-Site`) gets 403, and so does a foreign `Host` on a loopback node that has no token.
servers:
  - url: http://127.0.0.1:8070
security:
  - token: []
  - password: []
  - {}

paths:
  /:
    get:
      summary: The status page
      responses:
        "200":
          description: One page, which loads nothing but this API's answers.
          content:
            text/html: {}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/health:
    get:
      summary: Whether this node is up in a cluster
      security: []
      responses:
        "200":
          description: It is. The status is `degraded`, with a reason, while the store is full or read-only.
          content:
            application/json:
              schema: {type: object, properties: {status: {enum: [up, degraded]}, reason: {type: string}}}
        "503": {$ref: "#/components/responses/Refusal", description: "It is still joining, or is leaving."}
  /v1/nodes:
    get:
      summary: The members that are up, oldest first
      responses:
        "200":
          description: As this node sees them.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/NodeStatus"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/limits:
    get:
      summary: What this node accepts
      responses:
        "200":
          description: The limits.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Limits"}
        default: {$ref: "#/components/responses/Refusal"}
  /metrics:
    get:
      summary: Gauges for Prometheus
      responses:
        "200":
          description: Those of the jobs are left out while no coordinator answers.
          content:
            text/plain:
              schema: {type: string}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/jobs:
    get:
      summary: The newest 500 jobs, oldest first
      responses:
        "200":
          description: Their summaries.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Summary"}}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    put:
      summary: Submit a job, after its uploads
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/JobRequest"}
      responses:
        "201": {$ref: "#/components/responses/Status", description: The job is in the store and in the queue.}
        "200": {$ref: "#/components/responses/Status", description: This very job was submitted before.}
        "400": {$ref: "#/components/responses/Refusal", description: "A bad field, a missing upload, or a data: path that does not exist or leaves the root."}
        "409": {$ref: "#/components/responses/Refusal", description: Another job has this id.}
        "413": {$ref: "#/components/responses/Refusal", description: The body is over 128 KiB.}
        "429": {$ref: "#/components/responses/Refusal", description: The queue is full.}
        "502": {$ref: "#/components/responses/Refusal", description: The object storage under --data-root does not answer.}
        default: {$ref: "#/components/responses/Refusal"}
    get:
      summary: A job's state, progress and notices
      responses:
        "200": {$ref: "#/components/responses/Status"}
        "404": {$ref: "#/components/responses/Refusal", description: There is no such job.}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      summary: Delete an ended job and its files
      responses:
        "200": {$ref: "#/components/responses/Status", description: Its last status.}
        "404": {$ref: "#/components/responses/Refusal", description: "There is no such job, or it is already deleted."}
        "409": {$ref: "#/components/responses/Refusal", description: The job is queued or running.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/id"
    post:
      summary: Cancel a job, unless it is over
      responses:
        "200": {$ref: "#/components/responses/Status"}
        "404": {$ref: "#/components/responses/Refusal", description: There is no such job.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/jobs/{id}/uploads/{path}:
    parameters:
      - $ref: "#/components/parameters/id"
      - name: path
        in: path
        required: true
        description: The file's name in the job request. Slashes make folders, and a folder can be an input.
        schema: {type: string, maxLength: 1000}
    put:
      summary: Upload a file for a job that is yet to be submitted
      description: It replaces an earlier one of that name. It is deleted when the job is over, or after 24 hours without a job.
      requestBody:
        required: true
        content:
          application/octet-stream: {}
      responses:
        "200":
          description: The whole file is in the store.
          content:
            application/json:
              schema: {type: object, properties: {name: {type: string}, bytes: {type: integer}}}
        "409": {$ref: "#/components/responses/Refusal", description: The job is already submitted.}
        "413": {$ref: "#/components/responses/Refusal", description: The file is over the limit.}
        default: {$ref: "#/components/responses/Refusal"}
  /v1/jobs/{id}/result/{file}:
    parameters:
      - $ref: "#/components/parameters/id"
      - name: file
        in: path
        required: true
        schema: {enum: [components.npy, history.csv, mean.npy, model.json, report.html, scale.npy]}
    get:
      summary: One file of the job's model folder
      responses:
        "200":
          description: The file.
          content:
            "*/*": {}
        "404": {$ref: "#/components/responses/Refusal", description: There is no such job or file.}
        "409": {$ref: "#/components/responses/Refusal", description: The job is not done.}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed if the node was given a token.}
    password: {type: http, scheme: basic, description: "For browsers: the token as the password, with any user name."}
  parameters:
    id:
      name: id
      in: path
      required: true
      description: Chosen by the client, which is why a repeated submit makes no second job.
      schema: {type: string, pattern: "^[a-z0-9][a-z0-9_-]{0,63}$"}
  responses:
    Status:
      description: The job's status.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/JobStatus"}
    Refusal:
      description: "400 a bad id or name; 401 a wrong token; 403 another web page; 503 no coordinator yet; 507 a full or unwritable store."
      content:
        application/json:
          schema: {type: object, properties: {error: {type: string}}}
  schemas:
    JobRequest:
      description: The options of `eigenpeel fit`, with its defaults. A file is an upload's name, or `data:PATH` under the nodes' `--data-root`.
      type: object
      required: [inputs]
      additionalProperties: false
      properties:
        inputs: {type: array, minItems: 1, items: {type: string}, description: Files and folders that make one data set.}
        input_names: {type: array, items: {type: string}, description: What messages call each input.}
        truth: {type: string, description: A K × d file of true eigenvectors.}
        warm_start: {type: string, description: "A K × d file, such as an earlier model's components.npy."}
        k: {type: integer}
        variance: {type: number}
        matrix: {type: boolean}
        which: {enum: [largest, magnitude, smallest], description: 'With matrix. smallest gives the lowest eigenvalues, lowest first.'}
        no_center: {type: boolean}
        scale: {type: boolean}
        method: {enum: [davidson, power, hebb, oja, eigengame-alpha, eigengame-mu, incremental]}
        schedule: {enum: [parallel, sequential, async]}
        local_steps: {type: integer}
        step: {type: number}
        tol: {type: number}
        max_rounds: {type: integer}
        rounds: {type: integer}
        batch: {type: integer}
        epochs: {type: integer}
        groups: {type: integer}
        layout: {enum: [replicated, sharded]}
        seed: {type: integer}
        columns: {type: array, items: {type: string}}
        exclude: {type: array, items: {type: string}}
        missing: {enum: [error, drop, mean]}
        transpose: {type: boolean}
        label: {type: string}
        delimiter: {type: string, minLength: 1, maxLength: 1, description: A space stands for runs of blanks.}
        decimal: {type: string, minLength: 1, maxLength: 1}
        header: {type: boolean}
        encoding: {type: string}
        sheet: {type: string, description: "The sheet of a workbook, or the array of an .npz."}
        features: {type: integer}
        first_index: {type: integer}
        missing_values: {type: array, items: {type: string}, description: More spellings of a missing cell.}
        header_rows: {type: integer}
        exclude_rows: {type: array, items: {type: string}}
        range: {type: string, description: "The part of a sheet or text table to read, such as A1:F50."}
        mask: {type: string, description: The true-or-false column of an .h5ad that picks the features.}
        labels: {type: string, description: A file with a label for each row.}
        weights: {type: string, description: "A file with a weight for each row, or else the name or number of a column."}
        column_weights: {type: string, description: A file with a weight for each column's variance.}
        genotype_scale:
          type: boolean
          description: >-
            Centre allele counts on 2p and divide by sqrt(2p(1 - p)). With n samples and m variants, the eigenvalues
            times (n - 1) / m are those of plink2 --pca meanimpute.
    JobStatus:
      type: object
      properties:
        id: {type: string}
        state: {$ref: "#/components/schemas/JobState"}
        round: {type: integer, description: It falls back to the checkpoint's after the loss of a node.}
        attempt: {type: integer, description: "0 until the job starts, and one more after each loss."}
        input: {type: string, description: "The first input's name, cut to 60 characters."}
        submitted: {type: string, format: date-time}
        progress:
          oneOf: [{$ref: "#/components/schemas/Progress"}, {type: "null"}]
        notices: {type: array, items: {type: string}, description: What `fit` would print on standard error.}
        error: {type: [string, "null"]}
        bad_input: {type: boolean, description: Whether the job failed on its own options or data.}
        started: {type: [string, "null"], format: date-time}
        ended: {type: [string, "null"], format: date-time}
        queue_position: {type: [integer, "null"], description: "From 1, among the jobs that wait to start or to start again."}
        waiting_for: {type: [string, "null"], description: "What holds the job up, in words for people."}
        nodes: {type: array, items: {type: string}, description: The addresses of the nodes that it runs on now.}
        memory_share: {type: number, description: "The share of their memory that is set aside for it, from 0 to 1."}
    JobState:
      enum: [queued, running, done, failed, cancelled]
    Progress:
      description: One of the two is null.
      type: object
      properties:
        reading:
          oneOf: [{$ref: "#/components/schemas/Reading"}, {type: "null"}]
        solving:
          oneOf: [{$ref: "#/components/schemas/Solving"}, {type: "null"}]
    Reading:
      type: object
      properties:
        rows: {type: integer}
        expected_rows: {type: integer, description: "A guess, or 0."}
    Solving:
      type: object
      properties:
        fraction: {type: number, description: "A guess at how much is done, from 0 to 1."}
        seconds: {type: number}
        products: {type: integer}
        worst_residual: {type: [number, "null"]}
        metric_m: {type: [number, "null"]}
        metric_e: {type: [number, "null"]}
        owners:
          oneOf: [{$ref: "#/components/schemas/Owners"}, {type: "null"}]
        history: {type: array, maxItems: 128, items: {$ref: "#/components/schemas/Residual"}, description: Evenly spaced rounds.}
    Owners:
      description: How many owners are in each state. A stream has none.
      type: object
      properties:
        locked: {type: integer}
        moving: {type: integer}
        waiting: {type: integer}
    Residual:
      type: object
      properties:
        round: {type: integer}
        worst: {type: number}
    Summary:
      type: object
      properties:
        id: {type: string}
        state: {$ref: "#/components/schemas/JobState"}
        round: {type: integer}
        input: {type: string}
        submitted: {type: string, format: date-time}
    NodeStatus:
      type: object
      properties:
        address: {type: string, description: "HOST:PORT, as in --seeds."}
        coordinator: {type: boolean}
        reachable: {type: boolean}
        memory_bytes: {type: integer, description: Its --memory.}
        threads: {type: integer}
    Limits:
      type: object
      properties:
        max_upload_bytes: {type: integer}
        max_request_bytes: {type: integer}
        max_queued_jobs: {type: integer}
        free_store_bytes: {type: integer}
