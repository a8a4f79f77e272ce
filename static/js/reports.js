// The report form's choice of agreements.

const customer = document.getElementById("id_customer");
const agreement = document.getElementById("id_agreement");

function offerAgreements() {
  for (const option of agreement.querySelectorAll("[data-customer]")) {
    option.hidden = option.disabled = option.dataset.customer !== customer.value;
    if (option.disabled && option.selected) agreement.value = "";
  }
}

if (customer && agreement) {
  customer.addEventListener("change", offerAgreements);
  offerAgreements();
}
