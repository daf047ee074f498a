// Without it, two first runs could each create a job node, and each hold a lease.
CREATE CONSTRAINT happygraph_job_name IF NOT EXISTS FOR (j:HappygraphJob) REQUIRE j.name IS UNIQUE
