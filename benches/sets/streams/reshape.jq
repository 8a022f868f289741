{ id, who: .user.name, summary: (.level + ": " + .region), slow: ((.latency // 0) > 1000) }
