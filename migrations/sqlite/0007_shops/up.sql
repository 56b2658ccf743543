
-- As JSON, what a license remembers of its sale. Only the domain reads it.
CREATE TABLE billings (
    license_id BLOB PRIMARY KEY NOT NULL REFERENCES licenses (id),
    billing TEXT NOT NULL
);

ALTER TABLE licenses ADD COLUMN subscription_id TEXT;
ALTER TABLE licenses ADD COLUMN payment_id TEXT;
UPDATE licenses SET
    subscription_id = 'stripe:' || purchases.subscription_id,
    payment_id = 'stripe:' || purchases.payment_id
FROM purchases
WHERE purchases.from_stripe
    AND purchases.order_id = licenses.order_id AND purchases.item_id = licenses.item_id;
CREATE INDEX licenses_by_subscription ON licenses (subscription_id) WHERE subscription_id IS NOT NULL;
CREATE INDEX licenses_by_payment ON licenses (payment_id) WHERE payment_id IS NOT NULL;

-- A JSON list.
ALTER TABLE items ADD COLUMN shop_ids TEXT;

-- Stripe's secret is on the project.
CREATE TABLE shop_secrets (
    project_id BLOB NOT NULL REFERENCES projects (id),
    shop TEXT NOT NULL,
    secret TEXT NOT NULL,
    PRIMARY KEY (project_id, shop)
);

ALTER TABLE purchases ADD COLUMN shop TEXT;
ALTER TABLE purchases ADD COLUMN customer_id TEXT;
ALTER TABLE purchases ADD COLUMN line_id TEXT;
ALTER TABLE purchases ADD COLUMN is_test BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE purchases ADD COLUMN renews BLOB;
ALTER TABLE purchases ADD COLUMN added_days BIGINT;
ALTER TABLE purchases ADD COLUMN added_updates_days BIGINT;
CREATE INDEX purchases_by_customer ON purchases (customer_id) WHERE customer_id IS NOT NULL;

-- `fact` is JSON, and `digest` is of that.
CREATE TABLE shop_facts (
    project_id BLOB NOT NULL REFERENCES projects (id),
    digest BLOB NOT NULL,
    first_id TEXT NOT NULL,
    second_id TEXT,
    fact TEXT NOT NULL,
    PRIMARY KEY (digest, project_id)
);
CREATE INDEX shop_facts_by_first_id ON shop_facts (first_id);
CREATE INDEX shop_facts_by_second_id ON shop_facts (second_id) WHERE second_id IS NOT NULL;

CREATE TABLE customers (
    project_id BLOB NOT NULL REFERENCES projects (id),
    id TEXT NOT NULL,
    email TEXT NOT NULL,
    name TEXT,
    as_of_microseconds BIGINT NOT NULL,
    PRIMARY KEY (project_id, id)
);

CREATE TABLE unmatched_sales (
    id BLOB PRIMARY KEY NOT NULL,
    project_id BLOB NOT NULL REFERENCES projects (id),
    shop TEXT NOT NULL,
    lack TEXT NOT NULL,
    license_id BLOB REFERENCES licenses (id),
    order_id TEXT NOT NULL,
    email TEXT,
    name TEXT,
    currency TEXT,
    is_test BOOLEAN NOT NULL,
    payment_id TEXT,
    subscription_id TEXT,
    customer_id TEXT,
    line_id TEXT,
    sold_id TEXT,
    named_item TEXT,
    quantity BIGINT NOT NULL,
    amount_cents BIGINT,
    is_one_off BOOLEAN NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX unmatched_sales_by_project ON unmatched_sales (project_id, id);
CREATE INDEX unmatched_sales_by_order ON unmatched_sales (order_id);
CREATE INDEX unmatched_sales_by_payment ON unmatched_sales (payment_id);
CREATE INDEX unmatched_sales_by_subscription ON unmatched_sales (subscription_id);
CREATE INDEX unmatched_sales_by_customer ON unmatched_sales (customer_id);

CREATE TABLE last_notices (
    project_id BLOB NOT NULL REFERENCES projects (id),
    shop TEXT NOT NULL,
    is_accepted BOOLEAN NOT NULL,
    text TEXT NOT NULL,
    received_at BIGINT NOT NULL,
    PRIMARY KEY (project_id, shop, is_accepted)
);

-- For a mail of certain keys: why it is sent, and their licenses' ids, end to end.
ALTER TABLE deliveries ADD COLUMN occasion TEXT;
ALTER TABLE deliveries ADD COLUMN license_ids BLOB;
