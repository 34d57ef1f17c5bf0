// In the oldest JavaScript, so that it runs where our modules cannot. These features came with the versions that we name.
(function () {
  var isRecent = window.structuredClone && window.HTMLDialogElement && Object.hasOwn && Array.prototype.at;
  if (!isRecent) document.getElementById("old-browser").removeAttribute("hidden");
})();
