// Keeps the browser's key in its cookie, and has the server check this page whenever another tab
// may have changed the work.
export default function ({ data, setTriggerValue }) {
  const tabs = (globalThis.netexplorerTabs ??= { channel: new BroadcastChannel("netexplorer") });
  const check = () => setTriggerValue("doubt", Date.now());
  document.cookie = data.cookie;
  tabs.channel.onmessage = (event) => event.data !== data.revision && check();
  window.onfocus = () => tabs.wasLeft && check();
  window.onblur = () => (tabs.wasLeft = true);
  if (tabs.revision !== data.revision) tabs.channel.postMessage(data.revision);
  tabs.revision = data.revision;
}
