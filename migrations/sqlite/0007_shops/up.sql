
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
