// Run when the last job has been cleared.
DROP CONSTRAINT happygraph_job_name IF EXISTS
