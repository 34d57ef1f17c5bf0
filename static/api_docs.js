SwaggerUIBundle({ url: document.body.dataset.schema, dom_id: "#api", deepLinking: true, validatorUrl: null });
