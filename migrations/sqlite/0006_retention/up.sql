CREATE INDEX usage_log_by_time ON usage_log (created_at);
