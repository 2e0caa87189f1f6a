import yieldy from "yieldy/vite";

export default { plugins: [yieldy({ pausable: ["@dagrejs/dagre"] })] };
