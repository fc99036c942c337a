import assert from 'node:assert/strict'
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Module,
  Post,
  ValidationPipe,
} from '@nestjs/common'
import { NestFactory, Reflector } from '@nestjs/core'
import { MappedBody, MappedResult } from './nest-recipe.js'
import { BAD, GOOD, Order, posting, SHOWN } from './order.js'

@Controller('mapped')
@MappedResult
class Mapped {
  @Post() place(@MappedBody(Order) order: Order) {
    return { token: order.token, orders: [order] }
  }
  @Get() nothing() {}
}

/** Without the recipes. */
@Controller('plain')
class Plain {
  @Post() place(@Body() order: Order) {
    return { keys: Object.keys(JSON.parse(JSON.stringify(order))) }
  }
  @Get() show() {
    return Order.deserialize(GOOD)
  }
}

@Module({ controllers: [Mapped, Plain] })
class Shop {}

for (const options of [
  { whitelist: true },
  { transform: true },
  { whitelist: true, transform: true },
]) {
  const app = await NestFactory.create(Shop, { logger: false })
  app.useGlobalPipes(new ValidationPipe(options))
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)))
  await app.listen(0, '127.0.0.1')
  const url = await app.getUrl()
  const call = async (path: string, init?: RequestInit) => (await fetch(url + path, init)).json()

  assert.deepEqual(await call('/mapped', posting(GOOD)), { token: 'secret', orders: [SHOWN] })
  assert.deepEqual(await call('/mapped', posting(BAD)), {
    statusCode: 400,
    error: 'Bad Request',
    message: ['Missing a required value at $.order.lines[0].parts[0].item.sku (Line.sku)'],
  })
  assert.equal((await fetch(`${url}/mapped`)).status, 200)

  assert.deepEqual(await call('/plain', posting(BAD)), { keys: options.whitelist ? [] : ['order'] })
  assert.equal((await call('/plain')).token, 'secret')
  await app.close()
}
