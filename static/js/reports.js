// The report form's choice of agreements.

const customer = document.getElementById("id_customer");
const agreement = document.getElementById("id_agreement");

function offerAgreements() {
  for (const option of agreement.querySelectorAll("[data-customer]")) {
    option.hidden = option.disabled = option.dataset.customer !== customer.value;
    if (option.disabled && option.selected) agreement.value = "";
  }
}

// A Korean test report has other terms than a calibration certificate.
function useTerms({ target }) {
  for (const term of document.querySelectorAll("[data-test]")) {
    term.textContent = term.dataset[target.value];
  }
}

if (customer && agreement) {
  document.getElementById("id_kind").addEventListener("change", useTerms);
  // The agreement is found anew for another specification, unless it is a standing one.
  document.getElementById("id_specification").addEventListener("change", ({ target }) => {
    const agreed = agreement.selectedOptions[0]?.dataset.specification;
    if (agreed && target.value && agreed !== target.value) agreement.value = "";
  });
  customer.addEventListener("change", offerAgreements);
  offerAgreements();
}
