CREATE TABLE product (sku TEXT PRIMARY KEY, cents INTEGER NOT NULL, grams INTEGER NOT NULL);
INSERT INTO product VALUES ('tea', 450, 120), ('pot', 3200, 900), ('cup', 800, 250);
