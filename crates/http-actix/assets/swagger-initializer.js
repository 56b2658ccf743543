/* global SwaggerUIBundle */

// The validator is another site, to which Swagger UI would send this server's address.
SwaggerUIBundle({ dom_id: "#swagger-ui", url: "/openapi.json", deepLinking: true, validatorUrl: "none" });
