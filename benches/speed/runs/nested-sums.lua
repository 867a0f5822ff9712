local total = 0
local function outer(a)
  local sum = 0
  local function middle(b)
    local count = 0
    local function inner(c)
      for k = 1, c do
        sum = sum + a * b + k
        if sum > 100000 then sum = sum - 100000; total = total + 1 end
        count = count + 1
      end
    end
    while count < 100 do inner(10) end
  end
  for i = 1, 300 do middle(i) end
end
for round = 1, 300 do outer(round) end
io.write(total)
