-- Only tables and columns that earlier versions can ignore. The rows of plan_parts are a plan's segments;
-- the parts of its job are in job_parts.

-- The size of a program that is kept in chunks, apart from the request.
ALTER TABLE plans ADD COLUMN program_bytes BIGINT;
-- Set once the job has been split. The plan then gets a new task, which is queued when the parts have ended.
ALTER TABLE plans ADD COLUMN job_part_count INTEGER;
-- The only release that can read the job's data.
ALTER TABLE plans ADD COLUMN job_release TEXT;
-- The time that workers have spent on the split and the parts.
ALTER TABLE plans ADD COLUMN job_work_ms BIGINT NOT NULL DEFAULT 0;
CREATE INDEX plans_unfinished ON plans (id) WHERE finished_ms IS NULL;

-- A program is written before its plan exists. With neither a plan nor a time, it is being removed.
CREATE TABLE programs (
    id         TEXT NOT NULL PRIMARY KEY,
    plan_id    TEXT UNIQUE REFERENCES plans (id) ON DELETE SET NULL,
    -- When its latest chunk was written, for as long as more may come.
    written_ms BIGINT
);

CREATE TABLE program_chunks (
    program_id  TEXT NOT NULL REFERENCES programs (id) ON DELETE CASCADE,
    chunk_index INTEGER NOT NULL,
    content     ${blob} NOT NULL,
    PRIMARY KEY (program_id, chunk_index)
);

-- The rows of these two tables go when their plan is final.
CREATE TABLE job_parts (
    plan_id       TEXT NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
    part_index    INTEGER NOT NULL,
    -- These three mean for a part what they mean in plans.
    fence         BIGINT NOT NULL,
    state         TEXT NOT NULL,
    attempt_count INTEGER NOT NULL,
    PRIMARY KEY (plan_id, part_index)
);

CREATE TABLE job_data (
    plan_id    TEXT NOT NULL REFERENCES plans (id) ON DELETE CASCADE,
    kind       TEXT NOT NULL,
    part_index INTEGER NOT NULL,
    content    ${blob} NOT NULL,
    PRIMARY KEY (plan_id, kind, part_index)
);

-- Chunks are compressed already, and a job's data is read once or twice.
${only_postgres} ALTER TABLE program_chunks ALTER COLUMN content SET STORAGE EXTERNAL;
${only_postgres} ALTER TABLE job_data ALTER COLUMN content SET STORAGE EXTERNAL;

-- The queue now goes by priority, and the two databases put NULL at different ends.
UPDATE scheduled_tasks SET priority = 0;
