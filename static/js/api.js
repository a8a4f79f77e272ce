const host = document.getElementById("api");

SwaggerUIBundle({
  domNode: host,
  url: host.dataset.schema,
  docExpansion: "none",
  syntaxHighlight: false, // it needs inline styles
  validatorUrl: null, // it would call a server outside
  requestInterceptor(request) {
    if (request.method !== "GET") request.headers["X-CSRFToken"] = host.dataset.csrf;
    return request;
  },
});
