# Li, Mi, Huang, Zhu and Xiao, on train rear-end collisions with common cause failure.
# The paper gives probabilities only for the events under M12, so TOP has cut sets and no more.
#
# Independent events:  railrel solve examples/rear-end/model.yaml
# For the paper's dependence, add exclusive.yaml, square-root.yaml or both to that command.
name: Rear-end collision
top: [TOP, M12]

gates:
  TOP:
    description: rear-end collision
    and: [X1, X2, REAR_FASTER, SIGNAL, DISTANCE, COMMUNICATION, INTERVENTION, BRAKING]
  REAR_FASTER:
    description: rear train is faster than the front train
    or: [X3, X4, X5, X6]
  BRAKING:
    description: driver's braking fails
    or: [X7, X8, X9]
  SIGNAL:
    description: signal lamp fails
    or: [X10, X11, X12, X13, X14]
  DISTANCE:
    description: distance control fails
    or: [X15, X16, X17, X18, X19]
  COMMUNICATION:
    description: communication and control fail
    or: [X20, X21, X22, X23, X24]
  INTERVENTION:
    description: manual intervention fails
    or: [M12, X25, X26]
  M12:
    description: dispatcher is unaware of the danger
    or: [ON_SITE, X27]
  ON_SITE:
    description: dispatcher is on site but misses the danger
    or: [WARNING_FAILS, X32]
  WARNING_FAILS:
    description: warning and human monitoring both fail
    and: [NO_WARNING, NOT_SEEN]
  NO_WARNING:
    description: warning measures fail
    or: [X28, UNDETECTED, X31]
  UNDETECTED:
    description: warning system does not detect the danger
    or: [X29, X30]
  NOT_SEEN:
    description: human monitoring does not detect the danger
    or: [X33, X34, X35]

events:
  X1: {description: two trains assigned to the same section}
  X2: {description: only one track in this direction}
  X3: {description: dispatch order error}
  X4: {description: front train stopped or crawling}
  X5: {description: driver breaks the order}
  X6: {description: brake system abnormal}
  X7: {description: driver does not notice the danger}
  X8: {description: too late to brake on sight}
  X9: {description: brake system failure}
  X10: {description: location data error}
  X11: {description: wrong signal through human error}
  X12: {description: data acquisition logic error}
  X13: {description: wrong signal through the environment}
  X14: {description: signal output error}
  X15: {description: wrong target location}
  X16: {description: control order not carried out exactly}
  X17: {description: distance computing error}
  X18: {description: distance control error through the environment}
  X19: {description: rear train's distance control fails}
  X20: {description: front train's state signal missing or wrong}
  X21: {description: human decision and control failure}
  X22: {description: rear train does not receive the front train's signal}
  X23: {description: communication error through the environment}
  X24: {description: rear train's state control fails}
  X25: {description: too late to deal with the danger}
  X26: {description: danger dealt with wrongly}
  X27: {probability: 0.02, description: dispatcher off site}
  X28: {probability: 0.001, description: warning system switched off}
  X29: {probability: 0.001, description: warning system lacks accurate data}
  X30: {probability: 0.002, description: defect in the danger detection software}
  X31: {probability: 0.005, description: poor warning pattern}
  X32: {probability: 0.02, description: dispatcher distracted}
  X33: {probability: 0.001, description: information overload}
  X34: {probability: 0.02, description: lack of experience}
  X35: {probability: 0.001, description: poor human-computer interface}
