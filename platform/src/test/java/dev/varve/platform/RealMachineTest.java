package dev.varve.platform;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import org.junit.jupiter.api.Test;

class RealMachineTest {
  @Test
  void windowsIsRefusedWithAWayOut() {
    assertThatThrownBy(() -> RealMachine.requireSupported("Windows 11"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("WSL");
    assertThatCode(() -> RealMachine.requireSupported("Mac OS X")).doesNotThrowAnyException();
  }
}
