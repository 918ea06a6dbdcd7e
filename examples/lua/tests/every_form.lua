#!/usr/bin/env lua
-- Every statement and every kind of expression. --[[ This is still the line comment.
--[==[ A long comment, which ]] and ]=] do not close.
]==]
local Queue <const>, log <close> = {}, nil
local spare
Queue.__index = Queue;

function Queue.new(...)
  return setmetatable({ first = 1, ["last"] = select("#", ...); ... }, Queue)
end

function Queue.util.deep:push(item, ...)
  self.last, self[self.last + 1] = self.last + 1, item
  return
end

local function drain(queue)
  ::again::
  while queue.first <= queue.last and not log do
    if queue[queue.first] == false then
      goto again
    elseif #queue >= 0x10 or queue.first ~= 3e-2 then
      break
    else
      queue.first = -queue.first // 2 % 7 ^ .5 * 1. / 0xA.8p1
    end
  end
  repeat local bits = ~1 & 2 | 3 ~ 4 << 5 >> 6 until bits < 0 or bits > true
  for i = 10, 1, -1 do print(i) end
  for i = 1, 2 do end
  for key, value in pairs(queue), nil do io.write(key .. '=' .. "\z
      \u{48}\x69\33\
"):flush() end
  do (drain or print) { 1, 2, } [[long]] "short" end
  return function() end, (drain(queue));
end

return Queue
